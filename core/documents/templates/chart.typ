// A chart on its own, as a picture that reads on a phone.
#import "page.typ": *
#import "bars.typ": bars, legend
#show: lettering
#set page(width: 180mm, height: auto, margin: 8mm, fill: white)
#set text(11pt)

#grid(
  columns: (1fr, auto),
  column-gutter: 1.5em,
  align: (left, right + bottom),
  [#text(1.45em, weight: "bold", frame.title) #v(0.2em) #text(fill: muted, data.subtitle)],
  legend(data.chart),
)
#v(0.6em)
#bars(data.chart, height: 80mm)
#v(0.4em)
#for line in data.notes { par(line) }
#align(right, text(0.75em, fill: muted, frame.issuer))
