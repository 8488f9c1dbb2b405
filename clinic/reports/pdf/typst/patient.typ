#import "blocks.typ": *
#show: sheet.with(data.title, size: 12pt)

#text(size: 24pt, weight: "bold", data.title)

#data.dates. #data.lead

#panel(figures(data.figures, across: 3, size: 1.4em))
#for one in data.charts { chart(one, height: 150pt, with-note: false) }
#if data.shown.len() > 0 [= #data.shown_title
  #list(..data.shown)]
= #data.closing_title
#for paragraph in data.closing { par(paragraph) }
