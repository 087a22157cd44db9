// Day stacked on night, month by month, from a `Chart` of core.documents.charts.
#import "page.typ": amber, hairline, ink, muted, navy

#let legend(chart) = {
  let key(colour, label) = box[#box(square(size: 0.75em, radius: 0.15em, fill: colour)) #label]
  key(amber, chart.day)
  if chart.night != none { h(1.1em) + key(navy, chart.night) }
}

#let bars(chart, height: 5cm) = layout(area => {
  let axis = calc.max(..chart.ticks.map(tick => measure(tick).width)) + 0.6em.to-absolute()
  let (headroom, footroom) = (1.3em.to-absolute(), 2.6em.to-absolute())
  let tall = height.to-absolute() - headroom - footroom
  let slot = (area.width - axis) / chart.bars.len()
  let level(share) = headroom + tall * (1 - share)
  // A factory's six figures must fit over a bar as well as a flat's three.
  let widest = calc.max(1pt, ..chart.bars.map(bar => measure(strong(bar.total)).width))
  let figure-size = calc.min(1, slot * 0.92 / widest) * 1em

  block(width: 100%, height: height, {
    for (at, tick) in chart.ticks.enumerate() {
      let y = level(at / (chart.ticks.len() - 1))
      place(dx: axis, dy: y, line(length: area.width - axis, stroke: 0.5pt + if at == 0 { muted } else { hairline }))
      place(dy: y - 0.36em, box(width: axis - 0.6em, align(right, text(fill: muted, tick))))
    }
    for (at, bar) in chart.bars.enumerate() {
      let x = axis + slot * at
      let centred(y, body) = place(dx: x - slot, dy: y, box(width: slot * 3, align(center, body)))
      let piece(from, share, colour) = place(dx: x + slot * 0.16, dy: level(from + share), rect(
        width: slot * 0.68,
        height: tall * share,
        fill: if bar.estimated { colour.lighten(50%) } else { colour },
      ))
      let weight = if at == chart.bars.len() - 1 { "bold" } else { "regular" }
      piece(0, bar.night, navy)
      piece(bar.night, bar.day, amber)
      centred(level(bar.night + bar.day) - 0.35em - 0.72 * figure-size, box(
        fill: white,
        outset: 0.12em,
        text(figure-size, weight: weight, bar.total),
      ))
      centred(level(0) + 0.55em, text(weight: weight, bar.month))
      centred(level(0) + 1.75em, text(0.9em, fill: muted, bar.year))
    }
  })
})
