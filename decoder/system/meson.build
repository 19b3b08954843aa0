decoder_sources += files('parallel.c')
