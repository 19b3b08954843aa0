foreach subject : ['containers', 'corpus', 'damage', 'files']
  unit_tests += {'microdrive-' + subject: files('fixture.c', 'test-@0@.c'.format(subject))}
endforeach
