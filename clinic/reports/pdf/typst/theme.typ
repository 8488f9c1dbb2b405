// Colours, type, and the frame of every page.
#let data = json(bytes(sys.inputs.data))

#let ink = rgb("#16242d")
#let muted = rgb("#52636e")
#let rule = 0.5pt + rgb("#c3ccd2")
#let brand = rgb("#0b6477")
#let tint = rgb("#e9f3f5")
#let simulated = rgb("#58399b")

#let quiet(body) = text(size: 0.85em, fill: muted, body)
#let panel(body, fill: tint) = block(width: 100%, fill: fill, inset: 9pt, radius: 4pt, body)

#let sheet(title, size: 9pt, standing: "", body) = {
  set document(title: title)
  set text(font: data.fonts, size: size, fill: ink, lang: data.language, number-width: "tabular")
  set par(spacing: 0.9em, leading: 0.55em)
  set page(
    paper: data.paper,
    margin: (x: 16mm, top: 20mm, bottom: 17mm),
    header: {
      set text(size: 8pt, fill: muted)
      let mark = text(fill: simulated, weight: "bold", data.simulated)
      block(height: 20pt, clip: true, align(bottom, grid(
        columns: (1fr, auto), column-gutter: 12pt, inset: (y: 2pt),
        (data.clinic, data.who).filter(part => part != "").join(" · "), mark,
      )))
    },
    footer: {
      set text(size: 7.5pt, fill: muted)
      data.footer
      h(1fr)
      strong(standing)
      h(1em)
      context counter(page).display("1 / 1", both: true)
    },
  )
  show heading: set block(above: 1.3em, below: 0.7em)
  show heading.where(level: 1): set text(size: 1.45 * size, fill: brand)
  show heading.where(level: 2): set text(size: 1.05 * size)
  body
}
