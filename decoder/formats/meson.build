decoder_sources += files('catalog-containers.c', 'catalog.c', 'content.c', 'outcome.c')

subdir('content')
subdir('sharp')

# Flux is offered to the formats, and files to their containers, in this order.
subdir('q1')
subdir('ibm')
subdir('mz80k')
subdir('fat12')
subdir('quickdisk')
subdir('microdrive')
subdir('mztape')
