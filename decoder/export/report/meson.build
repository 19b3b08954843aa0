decoder_sources += files(
  'damage-html.c',
  'html.c',
  'redact.c',
  'report.c',
  'subject-html.c',
  'subject-json.c',
  'subject.c',
)
