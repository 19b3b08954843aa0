toy_disk = files('toy-disk.c')

unit_tests += {
  'advice': files('test-advice.c') + toy_disk,
  'compare': files('test-compare.c') + toy_disk,
  'program': files('test-program.c') + toy_disk,
  'search': files('test-search.c') + toy_disk,
  'worth': files('test-worth.c') + toy_disk,
  'z80': files('test-z80.c'),
}
