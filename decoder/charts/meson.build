decoder_sources += files('palette.c')
