fat_volume = files('volume.c')

foreach subject : ['damage', 'files', 'mtools']
  unit_tests += {
    'fat12-' + subject: fat_volume + files('../export/folder.c', 'fixture.c', 'test-@0@.c'.format(subject)),
  }
endforeach
