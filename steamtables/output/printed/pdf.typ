// The pages of a PDF. pdf.py supplies the document, with lengths in ems unless they say otherwise.

#let doc = json(bytes(sys.inputs.document))
#let paper-width = if doc.paper == "a4" { 210mm } else { 8.5in }

#let lettered(runs) = runs.map(((words, italic, lowered)) => {
  let body = if italic { text(style: "italic", words) } else { words }
  if lowered { sub(typographic: false, size: 0.72em, baseline: 0.2em, body) } else { body }
}).join()

// The title of what this page continues. A page that opens with a title needs none.
#let running-head = context {
  let page = here().page()
  let titles = query(heading)
  let opens = titles.any(it => {
    let at = it.location().position()
    at.page == page and it.level == 1 and at.y < 100pt
  })
  let before = titles.filter(it => it.level == 1 and it.location().page() < page)
  if page > 1 and not opens {
    set text(8.5pt, style: "italic")
    block(height: 1em, clip: true, outset: (y: 0.4em), {
      if doc.booklet and before.len() > 0 { before.last().body } else { doc.title }
    })
  }
}

#set document(title: doc.title, description: doc.description, date: auto)
#set text(font: doc.fonts, size: 10.5pt, number-type: "lining", number-width: "tabular")
#set page(
  paper: doc.paper,
  margin: (x: (paper-width - doc.width * 1pt) / 2, top: 58pt, bottom: 54pt),
  header: running-head,
  footer: context if not (doc.booklet and here().page() == 1) {
    set text(8.5pt)
    [#text(luma(90), doc.maker) #h(1fr) #counter(page).display()]
  },
)
// The text face's primes are too slight to tell liquid from vapour.
#show regex("[′″]"): it => text(font: "New Computer Modern", 1.15em, it)
#show heading: set block(above: 1.7em, below: 0.8em)
#show heading.where(level: 1): set text(13pt)
#show heading.where(level: 2): set text(10.5pt)

#let band(it) = {
  let (heads, rows, top) = (it.heads, it.rows, it.top)
  let (depth, count) = (heads.len(), it.widths.len())
  let lead = (it.pitch - 0.7) / 2 * 1em

  let head-cells = ()
  for row in heads {
    let x = 0
    for (runs, span, ruled) in row {
      let body = lettered(runs)
      head-cells.push(if ruled {
        table.cell(colspan: span, align: center + bottom, inset: (x: 0.25em, top: 0.4em), block(
          width: 100%, stroke: (bottom: 0.3pt), inset: (bottom: 0.45em), body,
        ))
      } else if it.left.at(x) {
        table.cell(colspan: span, align: left + bottom, body)
      } else {
        table.cell(colspan: span, align: center + bottom, body)
      })
      x += span
    }
    head-cells.push([])
  }

  // An extra column of no width ties the first and the last rows together, so none is stranded.
  let tied = if it.whole or rows.len() < 8 { 0 } else { 3 }
  let cells = ()
  for (y, row) in rows.enumerate() {
    cells += row.zip(it.italic).map((((indent, words), italic)) => {
      if italic { emph(words) } else if words == "" { none } else { h(indent * 1em) + words }
    })
    if tied > 0 and y in (0, rows.len() - tied) {
      cells.push(table.cell(rowspan: tied, breakable: false, []))
    } else if y >= tied and y < rows.len() - tied {
      cells.push(none)
    }
  }

  set text(top-edge: 0.7em, bottom-edge: "baseline")
  set par(leading: 0.4em)
  align(center, block(breakable: not it.whole, above: 1.2em, below: 2.2em, table(
    columns: it.widths.map(width => width * 1em) + (0pt,),
    stroke: none,
    align: left,
    inset: (x, y) => {
      let side = if x < count and it.left.at(x) { it.gap / 2 * 1em } else { 0pt }
      let row = y - depth
      if row < 0 {
        (left: side, top: 0.4em, bottom: if row == -1 { 0.55em } else { 0.15em })
      } else {
        let opens = row in (0, top)
        let closes = row + 1 in (top, rows.len()) or calc.rem(row + 1 - top, 5) == 0
        (
          left: side,
          top: lead + if opens { 0.15em } else { 0em },
          bottom: lead + if closes { 0.33em } else { 0em },
        )
      }
    },
    table.header(table.hline(stroke: 0.8pt), ..head-cells, table.hline(stroke: 0.5pt)),
    ..if top > 0 { (table.hline(y: depth + top, stroke: 0.3pt),) },
    ..it.rules.map(((y, start, end)) => {
      table.hline(y: depth + y, start: start, end: end, stroke: 0.5pt)
    }),
    ..cells,
    table.footer(table.hline(stroke: 0.8pt), table.cell(colspan: count + 1, inset: 0pt, [])),
  )))
}

#let notes = {
  let level = if doc.booklet { 1 } else { 2 }
  let title(words) = heading(level: level, numbering: none, words)
  let entry((symbol, meaning)) = (lettered(symbol), meaning)
  if doc.symbols.len() > 0 {
    title("Symbols")
    let half = calc.ceil(doc.symbols.len() / 2)
    set text(9.5pt)
    block(breakable: half > 25, grid(
      columns: (1fr, 1fr),
      column-gutter: 2em,
      ..doc.symbols.chunks(half).map(entries => grid(
        columns: 2, column-gutter: 1em, row-gutter: 0.6em, ..entries.map(entry).flatten(),
      )),
    ))
  }
  if doc.sources.len() > 0 {
    block(breakable: doc.sources.len() > 15, above: 1.7em, {
      title("Sources")
      set text(9.5pt)
      set par(hanging-indent: 1.5em, spacing: 0.65em, leading: 0.5em)
      for source in doc.sources { par(source) }
    })
  }
}

#if doc.booklet {
  v(1fr)
  align(center, {
    text(26pt, weight: "bold", doc.title)
    v(0.6em)
    block(width: 75%, text(12pt, doc.description))
  })
  v(1fr)
  show outline.entry.where(level: 1): set block(above: 1em)
  pad(x: 10%, outline(title: "Contents", depth: 2, indent: 2em))
  v(2fr)
  pagebreak()
  notes
  pagebreak(weak: true)
} else {
  block(sticky: true, below: 1em, text(15pt, weight: "bold", doc.title))
  if doc.description != "" { block(sticky: true, doc.description) }
}

#for (number, part) in doc.parts.enumerate(start: 1) {
  if part.title != "" { heading(level: 1, [#number#h(0.7em)#part.title]) }
  if part.description != "" { block(sticky: true, part.description) }
  for sheet in part.tables {
    if sheet.caption != "" { heading(level: 2, sheet.caption) }
    set text(sheet.size * 1pt)
    sheet.bands.map(band).join()
  }
}

#if not doc.booklet { notes }
