foreach subject : ['account', 'convert', 'exfat', 'names', 'report', 'write']
  unit_tests += {'export-' + subject: files('fixture.c', 'folder.c', 'test-@0@.c'.format(subject))}
endforeach

# The linker prefers the program's own platform to the library's, so this needs no second build.
unit_tests += {'export-write-portable': unit_tests['export-write'] + portable_platform}
