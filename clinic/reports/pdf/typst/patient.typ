#import "blocks.typ": *
#show: sheet.with(data.title, size: 12pt)

#text(size: 24pt, weight: "bold", data.title)

#text(fill: muted, data.dates) \
#data.lead

#panel(figures(data.figures, across: 3, size: 1.4em))
#chart(data.chart, height: 150pt)
#if data.shown.len() > 0 [= #data.shown_title
  #list(..data.shown)]
= #data.closing_title
#for paragraph in data.closing { par(paragraph) }
