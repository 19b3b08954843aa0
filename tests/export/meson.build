foreach subject : ['account', 'convert', 'names', 'report', 'write']
  unit_tests += {'export-' + subject: files('fixture.c', 'folder.c', 'test-@0@.c'.format(subject))}
endforeach
