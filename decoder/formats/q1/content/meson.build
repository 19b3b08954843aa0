# What Q1 files mean: PL/1 source and pseudo-code, forms, libraries and print files.
decoder_sources += files('demo-program.c', 'pl1-code.c')
