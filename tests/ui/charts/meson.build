ui_tests += {
  'ui-findings': files('stage.c', 'test-findings.c'),
  'ui-flux': files('stage.c', 'test-flux.c'),
  'ui-map': files('stage.c', 'test-map.c'),
  'ui-timeline': files('stage.c', 'test-timeline.c'),
}
