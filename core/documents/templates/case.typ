// A case from filing to answer, with its photos.
#import "page.typ": *
#show: paper

#let quoted(words) = block(width: 100%, fill: wash, inset: 0.8em, stroke: (left: 2pt + amber), words)

#masthead(data.subtitle)
#facts(data.facts, label-width: 36%)

#for (title, words) in data.statements {
  heading(title)
  quoted(words)
}

#heading(data.timeline.title)
#grid(
  columns: (auto, 1fr),
  column-gutter: 1.4em,
  inset: (y: 0.55em),
  stroke: (bottom: 0.5pt + hairline),
  ..data.timeline.events.map(event => (
    text(fill: muted, event.at),
    {
      par(event.what)
      if event.words != "" { quoted(event.words) }
      if event.photos.len() > 0 { par(small(event.photos.join(", "))) }
    },
  )).flatten(),
)

#for each in data.parts { part(each) }

#for photo in data.photos {
  block(breakable: false, above: 1.6em, {
    heading(photo.title)
    if photo.file == none { small(data.photo_missing) } else { image(photo.file, width: 100%, height: 112mm, fit: "contain") }
  })
}
