// A certificate: its finding first, and the code that verifies it last.
#import "page.typ": *
#show: paper

#masthead(data.subtitle)
#block(width: 100%, fill: wash, inset: 1.1em, text(1.25em, weight: "bold", data.finding))
#for each in data.parts { part(each) }
#let code = text(1.6em, weight: "bold", tracking: 0.06em, fill: navy, data.code)
#block(above: 1em, stroke: 0.8pt + navy, inset: 0.9em, if data.link == none { code } else { link(data.link, code) })
