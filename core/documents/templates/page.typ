// The look that every document shares. `data` holds only strings, so nothing in it is read as markup.
#let data = json("data.json")
#let frame = data.frame

#let ink = rgb("#1b2433")
#let muted = rgb("#566174")
#let hairline = rgb("#d9dee6")
#let wash = rgb("#f4f6f9")
#let amber = rgb("#f2a71b")
#let navy = rgb("#27417a")
#let margin = (x: 15mm, top: 13mm, bottom: 17mm)

#let lettering(body) = {
  set text(font: ("Noto Sans", "Noto Sans Armenian"), lang: frame.language, fill: ink, ligatures: false)
  set par(leading: 0.55em, spacing: 0.7em)
  // Neither font has a minus sign.
  show "−": "–"
  // A word wider than its column would run off the page.
  show regex("[^\s]{28,}"): word => word.text.clusters().join(box())
  body
}

#let small(body) = text(0.88em, fill: muted, body)

#let paper(body) = {
  set document(title: frame.title, author: frame.issuer)
  show: lettering
  set text(9.5pt)
  set page(paper: "a4", margin: margin, footer: context {
    set text(7pt, fill: muted)
    let pages = counter(page).final().first()
    grid(
      columns: (1fr, auto),
      column-gutter: 2em,
      [#frame.issuer · #frame.title · #frame.drawn],
      if pages > 1 [#counter(page).display() / #pages],
    )
  })
  show heading: it => block(above: 1.35em, below: 0.6em, sticky: true, text(fill: navy, it.body))
  show heading: set text(1em / 1.4 * 1.1)
  body
}

#let masthead(subtitle) = block(width: 100%, inset: (bottom: 0.9em), below: 1.1em, stroke: (bottom: 1.5pt + amber), grid(
  columns: (2fr, 1fr),
  column-gutter: 2em,
  align: (left + bottom, right + bottom),
  [#text(1.75em, weight: "bold", frame.title) #v(0.25em) #text(fill: muted, subtitle)],
  text(1.15em, weight: "bold", fill: navy)[#box(circle(radius: 0.36em, fill: amber)) #frame.issuer],
))

// Pairs of a label and its value.
#let facts(pairs, label-width: auto) = grid(
  columns: (label-width, 1fr),
  column-gutter: 1.2em,
  row-gutter: 0.65em,
  ..pairs.map(((label, value)) => (text(fill: muted, label), value)).flatten(),
)

// A `Table` of core.documents.parts. Its last column of words takes the spare width.
#let figures(source) = {
  let count = source.head.len()
  let total = if source.total == none { () } else { source.total }
  table(
    columns: range(count).map(at => if at == source.words - 1 { 1fr } else { auto }),
    align: (at, _) => (if at < source.words { left } else { right }) + horizon,
    inset: (x: 0.6em, y: 0.45em),
    stroke: (_, row) => if row > 0 { (bottom: 0.5pt + hairline) },
    fill: (_, row) => if row == 0 { wash },
    table.header(..source.head.map(small)),
    ..source.rows.flatten(),
    ..total.map(cell => table.cell(stroke: (top: 0.8pt + ink, bottom: none), strong(cell))),
  )
}

// A `Part` of core.documents.parts.
#let part(source) = {
  heading(source.title)
  if source.facts.len() > 0 { facts(source.facts, label-width: 36%) }
  if source.table != none { figures(source.table) }
  for line in source.lines { par(line) }
  if source.note != none { par(small(source.note)) }
}
