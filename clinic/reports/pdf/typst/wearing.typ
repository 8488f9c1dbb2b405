#import "theme.typ": *
#show: sheet.with(data.title, size: 11.5pt)

#text(size: 24pt, weight: "bold", data.title)

#data.lead

#for (title, steps) in data.parts [= #title
  #list(..steps)]

== #data.diary_title
#let writing-line(label) = block(width: 100%, inset: (top: 9pt, bottom: 3pt), stroke: (bottom: rule), quiet(label))
#grid(columns: (1fr, 1fr), column-gutter: 16pt, ..data.diary.map(writing-line))
#v(1fr)
#panel(grid(columns: (1fr, 1fr), column-gutter: 16pt, ..data.blanks.map(writing-line)))
