decoder_sources += files(
  'd88-write.c',
  'd88.c',
  'ibm-convert.c',
  'ibm-encode.c',
  'ibm-explain.c',
  'ibm-framing.c',
  'ibm-geometry.c',
  'ibm.c',
)
containers += ['d88']
formats += 'ibm'
