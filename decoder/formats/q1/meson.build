decoder_sources += files('q1-framing.c')
