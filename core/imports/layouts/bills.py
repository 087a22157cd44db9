"""Lists of bills, in which the month's charge stands beside its VAT and the debt brought forward."""

from core.imports.layouts.layout import CARD_HEADINGS, Doubt, Layout

_WITH_VAT = r"\bс (?:учетом )?ндс|ԱԱՀ-?ով|ներառյալ ԱԱՀ|(?:with|incl\w*\.?) vat"
_CHARGED = r"начисл|հաշվարկված|charge|\bnach"

LAYOUT = Layout(
    likely={
        "card": CARD_HEADINGS,
        "month": "*, расчетный период, период начисления, месяц начисления, отчетный период, за месяц, "
        "հաշվարկային ժամանակահատված, ժամանակահատված, billing period, mes",
        "total": "начислено с НДС, всего с НДС, итого с НДС, сумма с НДС, стоимость с НДС, գումար ԱԱՀ-ով, "
        "ընդամենը ԱԱՀ-ով, գումար ներառյալ ԱԱՀ, total with VAT, amount with VAT, total incl VAT, "
        "amount incl VAT, начислено за месяц, начислено за период, начислено всего, сумма начисления, "
        "начисление, հաշվարկված, հաշվարկվել է, *, сумма счета, nach, nachisl, sum_nach, summa",
        "day": "расход день, потребление день, расход Т1, ցերեկային ծախս, ցերեկային սպառում",
        "night": "расход ночь, потребление ночь, расход Т2, գիշերային ծախս, գիշերային սպառում",
    },
    doubts={
        "total": Doubt(
            rf"^(?!.*(?:в т\.? ?ч|в том числе|այդ թվում|of which|\bбез\b|առանց|without|excl))"
            rf".*(?:ндс|ԱԱՀ\W*ով|^ԱԱՀ(?: գումար\w*| ?20 ?%)|\bvat\b|{_CHARGED}|"
            r"долг|задолж|сальдо|պարտք|մնացորդ|"
            r"debt|arrears|balance)",
            unless=rf"^total$|{_WITH_VAT}|{_CHARGED}",
        )
    },
)
