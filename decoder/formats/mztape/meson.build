decoder_sources += files('mzf.c', 'mztape-convert.c', 'mztape.c')
containers += ['mzf']
formats += 'mztape'
