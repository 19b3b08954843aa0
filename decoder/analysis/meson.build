decoder_sources += files(
  'compare-content.c',
  'compare-text.c',
  'compare.c',
  'flow.c',
  'hex.c',
  'listing.c',
  'memory.c',
  'pattern.c',
  'search.c',
  'soundness.c',
  'z80.c',
)
