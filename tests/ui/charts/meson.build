ui_tests += {
  'ui-flux': files('stage.c', 'test-flux.c'),
  'ui-map': files('stage.c', 'test-map.c'),
}
