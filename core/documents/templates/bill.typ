// The bill. The type shrinks until it fits one page; if no readable size does, it runs on to a second.
#import "page.typ": *
#import "bars.typ": bars, legend
#show: paper

#let to-pay = block(width: 100%, fill: navy, radius: 4pt, inset: 1.1em, {
  set text(fill: white)
  stack(spacing: 0.85em, data.pay.label, text(2em, weight: "bold", data.pay.amount), ..data.pay.notes)
})

#let ways-to-pay = if data.ways != none {
  let words = {
    par(strong(data.ways.title))
    for line in data.ways.lines { par(line) }
    for each in data.ways.links {
      par[#if each.name != "" [#each.name: ]#link(each.url, text(fill: navy, each.url))]
    }
  }
  block(width: 100%, above: 1em, fill: wash, radius: 3pt, inset: 0.6em, breakable: false, grid(
    columns: (1fr, auto),
    column-gutter: 1.5em,
    align: horizon,
    pad(left: 0.3em, words), if data.ways.has_code { image("qr.svg", width: 26mm) },
  ))
}

// Typst does not balance columns, so the sentences are divided by their length.
#let explanation = {
  let items = data.sections.map(section => section.lines.enumerate().map(((at, line)) => (
    size: line.clusters().len() + if at == 0 { 110 } else { 45 },
    body: {
      if at == 0 { block(above: 1em, below: 0.55em, sticky: true, strong(section.title)) }
      par(line)
    },
  ))).flatten()
  let half = items.map(item => item.size).sum() / 2
  let (first, second, reached) = ([], [], 0)
  for item in items {
    if reached + item.size / 2 <= half { first += item.body } else { second += item.body }
    reached += item.size
  }
  set text(0.96em)
  // A citation stays on one line.
  show regex("\([^\s()]+ \d[\d.()]*\)"): box
  grid(columns: (1fr, 1fr), column-gutter: 2em, first, second)
}

#let bill = {
  masthead(data.subtitle)
  grid(columns: (1fr, 66mm), column-gutter: 2em, facts(data.customer), to-pay)
  ways-to-pay
  part(data.readings)
  grid(
    columns: (1fr, 66mm),
    column-gutter: 2em,
    inset: (top: 0.65em),
    part(data.charges), part(data.debt),
  )
  grid(
    columns: (1fr, 1fr),
    column-gutter: 2em,
    inset: (top: 0.65em),
    part(data.quantities),
    {
      heading[#data.chart_title #h(1fr) #text(0.75em, weight: "regular", fill: ink, legend(data.chart))]
      set text(0.7em)
      bars(data.chart, height: 11.5em)
    },
  )
  heading(data.explanation_title)
  v(0.25em)
  explanation
  block(width: 100%, above: 1.2em, fill: wash, radius: 3pt, inset: 0.8em, small(data.rights))
}

#context {
  let (width, height) = (page.width - 2 * margin.x, page.height - margin.top - margin.bottom)
  let at(size) = text(size, context bill)
  let fitting = (9pt, 8.4pt, 7.8pt, 7.4pt, 7pt).find(size => measure(at(size), width: width).height < height - 2pt)
  at(if fitting == none { 8.5pt } else { fitting })
}
