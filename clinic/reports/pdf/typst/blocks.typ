// The pieces of a report: figures, tables and sections.
#import "theme.typ": *
#import "charts.typ": chart

#let MAX_NARROW_CATEGORIES = 30
#let MAX_UNBROKEN_ROWS = 10

#let figures(items, across: 4, size: 1.3em) = grid(
  columns: (1fr,) * across,
  column-gutter: 10pt,
  row-gutter: 9pt,
  ..items.map(item => block(breakable: false, {
    set par(spacing: 0.5em, leading: 0.4em)
    par(text(size: 0.85em, weight: "medium", item.label))
    par(text(size: if item.value.len() > 22 { 1em } else { size }, weight: "bold", item.value))
    if item.note != "" { par(text(size: 0.85em, item.note)) }
    if item.definition != "" { par(text(size: 0.78em, fill: muted, item.definition)) }
  })),
)

#let facts(items) = grid(
  columns: (auto, 1fr),
  column-gutter: 10pt,
  row-gutter: 5pt,
  ..items.map(item => (text(fill: muted, item.label), item.value)).flatten(),
)

// A short fact never breaks across lines.
#let inline-facts(items) = items.map(item => {
  let fact = [#text(fill: muted, item.label) #h(1pt)#item.value]
  if type(item.value) != str or item.value.len() < 60 { box(fact) } else { fact }
}).join([#h(1em) ])

#let ruled(columns, align, header, rows, size: 8pt) = {
  set text(size: size)
  table(
    columns: columns,
    align: align,
    stroke: (x, y) => (bottom: rule),
    inset: (x: if columns.len() > 9 { 4pt } else { 5.5pt }, y: 2.9pt),
    table.header(..header.map(title => text(fill: muted, weight: "medium", title))),
    ..rows.flatten(),
  )
}

#let is-long(item) = item.rows.len() > MAX_UNBROKEN_ROWS or item.rows.any(row => row.cells.any(cell => cell.len() > 150))

#let data-table(item) = block(breakable: is-long(item), above: 1.5em, {
  if item.rows.len() == 0 { return }
  heading(level: 2, outlined: false, item.title)
  let count = item.columns.len()
  // Spare room goes to the last column of words; or, if only the first holds any, to the numbers.
  let width(x) = if (if item.text_columns > 1 { x == item.text_columns - 1 } else { x > 0 }) { 1fr } else { auto }
  ruled(
    range(count).map(width),
    (x, y) => (if x < item.text_columns { left } else { right }) + (if y == 0 { bottom } else { top }),
    item.columns,
    item.rows.map(row => row.cells.map(cell => if row.counted { cell } else { emph(text(fill: muted, cell)) })),
    size: if count > 9 { 7pt } else { 8pt },
  )
})

#let is-wide(item) = item.kind == "columns" and (item.series.len() > 1 or item.categories.len() > MAX_NARROW_CATEGORIES)

#let section(item, plain: false) = {
  block(breakable: false, sticky: true, above: 2em, {
    heading(item.title)
    if item.lead != "" { par(text(fill: muted, item.lead)) }
    if plain { facts(item.figures) } else { figures(item.figures, across: if item.figures.len() == 1 { 1 } else { 4 }) }
  })
  for pair in item.charts.filter(one => not is-wide(one)).chunks(2) {
    block(above: 1.5em, grid(columns: (1fr,) * pair.len(), gutter: 18pt, ..pair.map(chart)))
  }
  for wide in item.charts.filter(is-wide) { block(above: 1.5em, chart(wide)) }
  for one in item.tables { data-table(one) }
  if item.notes.len() > 0 { list(..item.notes) }
  for term in item.terms { block(below: 0.5em, quiet[*#term.name:* #term.definition]) }
}
