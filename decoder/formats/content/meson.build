# What files mean, as far as that is the same on every medium.
decoder_sources += files(
  'csv.c',
  'file-bytes.c',
  'layout-search.c',
  'layout.c',
  'routines.c',
  'table.c',
  'text.c',
)
