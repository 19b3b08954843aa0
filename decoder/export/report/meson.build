decoder_sources += files(
  'html.c',
  'report.c',
  'subject-html.c',
  'subject-json.c',
  'subject.c',
)
