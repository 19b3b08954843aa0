decoder_sources += files(
  'ibm-convert.c',
  'ibm-encode.c',
  'ibm-explain.c',
  'ibm-framing.c',
  'ibm-geometry.c',
  'ibm.c',
)
formats += 'ibm'
