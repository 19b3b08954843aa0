decoder_sources += files('channel.c', 'faults.c', 'surface.c', 'timebase.c')
