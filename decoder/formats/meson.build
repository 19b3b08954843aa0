decoder_sources += files('content.c', 'format.c', 'outcome.c', 'unknown.c')

subdir('sectors')
subdir('sharp')

# Flux is offered to the formats in this order.
subdir('q1')
subdir('ibm')
subdir('mz80k')
subdir('quickdisk')
subdir('microdrive')
