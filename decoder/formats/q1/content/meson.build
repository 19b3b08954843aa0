# What Q1 files mean: PL/1 source and pseudo-code, forms, libraries and print files.
decoder_sources += files(
  'demo-program.c',
  'form.c',
  'hooks.c',
  'library.c',
  'pl1-code.c',
  'pl1-declare.c',
  'pl1-flow.c',
  'pl1-layout.c',
  'pl1-number.c',
  'pl1-operand.c',
  'pl1-source.c',
  'pl1-statement.c',
  'pl1-tokens.c',
  'print-file.c',
  'rom.c',
)
