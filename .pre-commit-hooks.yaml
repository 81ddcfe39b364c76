- id: phifst-check
  name: check spelling with phifst
  description: Reports misspelled words in prose. Give another model as `args`.
  language: rust
  entry: phifst check
  args: [en]
  types: [text]
  files: (?i)\.(txt|md|markdown|html?|xhtml|xml|tei|tex)$
  require_serial: true
