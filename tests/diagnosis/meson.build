unit_tests += {
  'diagnosis': files('aged.c', 'test-diagnosis.c'),
  'wear-channel': files('test-channel.c'),
}

benchmark(
  'diagnosis',
  executable('bench-diagnosis', 'aged.c', 'bench-diagnosis.c', dependencies: test_support_dep),
  timeout: 600,
  verbose: true,
)
