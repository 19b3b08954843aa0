unit_tests += {
  'histogram': files('fixture.c', 'test-histogram.c'),
  'map': files('fixture.c', 'test-map.c'),
  'palette': files('test-palette.c'),
  'painting': files('fixture.c', 'test-painting.c'),
}
