ui_tests += {
  'ui-repair': files('../fixture.c', 'test-repair.c'),
  'ui-study': files('../fixture.c', 'test-study.c'),
}
