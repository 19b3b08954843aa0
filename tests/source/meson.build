archive_packing = files('packing.c')

foreach name : ['archives', 'collection', 'folders', 'limits']
  unit_tests += {
    'source-' + name: files('test-@0@.c'.format(name), 'layout.c') + archive_packing + flux_samples + source_reading,
  }
endforeach
