"""Column types. SQLite would pass decimals through floats and drop time zones, so both are stored plainly."""

from datetime import UTC, datetime
from decimal import Decimal
from functools import cache

from sqlalchemy import BigInteger, Column, DateTime, Dialect, Integer, MetaData, TypeDecorator

from core.rules.months import Month
from core.rules.units import trimmed

metadata = MetaData(
    naming_convention={
        "pk": "pk_%(table_name)s",
        "fk": "fk_%(table_name)s_%(column_0_N_name)s",
        "uq": "uq_%(table_name)s_%(column_0_N_name)s",
        "ix": "ix_%(table_name)s_%(column_0_N_name)s",
        "ck": "ck_%(table_name)s_%(constraint_name)s",
    }
)

# A table's `info`. The migrations give such tables triggers that refuse UPDATE and DELETE.
APPEND_ONLY = {"append_only": True}

# SQLite numbers rows only through a plain INTEGER key.
Id = BigInteger().with_variant(Integer(), "sqlite")


def id_column() -> Column[int]:
    return Column("id", Id, primary_key=True)


def _in_smallest_units(value: Decimal | int, places: int) -> int:
    scaled = Decimal(value).scaleb(places)
    if scaled != int(scaled):
        raise ValueError(f"{value} has more than {places} decimal places")
    return int(scaled)


class Money(TypeDecorator[Decimal]):
    """A column of drams, stored as luma."""

    impl = BigInteger
    cache_ok = True

    def process_bind_param(self, value: Decimal | None, dialect: Dialect) -> int | None:
        return None if value is None else _in_smallest_units(value, 2)

    def process_result_value(self, value: int | None, dialect: Dialect) -> Decimal | None:
        return None if value is None else Decimal(value).scaleb(-2)


class Thousandths(TypeDecorator[Decimal]):
    """A column of kWh stored as Wh, kW as W."""

    impl = BigInteger
    cache_ok = True

    def process_bind_param(self, value: Decimal | None, dialect: Dialect) -> int | None:
        return None if value is None else _in_smallest_units(value, 3)

    def process_result_value(self, value: int | None, dialect: Dialect) -> Decimal | None:
        return None if value is None else trimmed(Decimal(value).scaleb(-3))


def month_key(month: Month) -> int:
    return month.year * 100 + month.number


@cache
def month_of(key: int) -> Month:
    return Month(*divmod(key, 100))


class YearMonth(TypeDecorator[Month]):
    """A column that holds a month, stored as YYYYMM."""

    impl = Integer
    cache_ok = True

    def process_bind_param(self, value: Month | None, dialect: Dialect) -> int | None:
        return None if value is None else month_key(value)

    def process_result_value(self, value: int | None, dialect: Dialect) -> Month | None:
        return None if value is None else month_of(value)


class Instant(TypeDecorator[datetime]):
    """A column that holds a moment, stored and returned in UTC."""

    impl = DateTime(timezone=True)
    cache_ok = True

    def process_bind_param(self, value: datetime | None, dialect: Dialect) -> datetime | None:
        if value is not None and value.tzinfo is None:
            raise ValueError("an instant needs a time zone")
        return None if value is None else value.astimezone(UTC)

    def process_result_value(self, value: datetime | None, dialect: Dialect) -> datetime | None:
        return value.replace(tzinfo=UTC) if value is not None and value.tzinfo is None else value
