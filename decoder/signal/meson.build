decoder_sources += files('writer.c')
