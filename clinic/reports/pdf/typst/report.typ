// The signed document: the decision, the evidence, and an appendix.
#import "blocks.typ": *
#import "first_page.typ": first-page, in-full
#import "evidence.typ": criteria-grid, day-pictures
#let (report, words) = (data.report, data.words)

#let POINTER_HEIGHT = 24pt // for the line that names what has moved to the appendix

// What follows the criteria on page 2, in order. Whatever has no room there moves to the appendix.
#let part(title, is-given, body) = if is-given { ((title: title, body: body()),) } else { () }
#let table-part(item) = if item == none { () } else { part(item.title, true, () => data-table(item)) }
#let parts = (
  ..table-part(report.corrections),
  ..part(words.assessment, report.clinic_scores.len() > 0, () => [
    = #words.assessment
    #par(leading: 0.7em, text(size: 8.5pt, inline-facts(report.clinic_scores)))
  ]),
  ..part(report.pictures.title, true, () => [= #report.pictures.title
    #day-pictures(report.pictures)]),
  ..part(words.notes, report.clinic_notes.len() > 0, () => [== #words.notes
    #text(size: 8.5pt, facts(report.clinic_notes))]),
  ..table-part(report.diary),
)
#let moved = state("moved", ())

#let second-page() = layout(size => {
  let (kept, left-out) = ([= #words.criteria
    #criteria-grid()], ())
  for (place, part) in parts.enumerate() {
    let fits = measure(kept + part.body, width: size.width).height < size.height - POINTER_HEIGHT
    if fits { kept += part.body } else { left-out.push(place) }
  }
  moved.update(left-out)
  kept
  if left-out.len() > 0 {
    par(emph(quiet[#words.moved: #left-out.map(place => parts.at(place).title).join("; ").]))
  }
})

#show: sheet.with(words.title, standing: words.standing, letterhead: true)

#first-page()
#pagebreak()
#second-page()
#pagebreak(weak: true)

#text(size: 18pt, weight: "bold", words.appendix) #h(1em) #text(fill: muted, words.appendix_lead)
#in-full()
#context for place in moved.get() { parts.at(place).body }
#for part in data.appendix {
  // It is short and comes last. Kept whole, it leaves no page with only a table's few lines.
  if part.id == "posture" { block(breakable: false, above: 2em, section(part)) }
  else { section(part, plain: part.id == "method") }
}
