flux_samples = files('samples.c')
source_reading = files('reading.c')

unit_tests += {
  'containers-corpus': files('test-corpus.c') + source_reading,
  'containers-quirks': files('test-quirks.c') + source_reading + flux_samples,
  'containers-round-trips': files('test-round-trips.c') + source_reading + flux_samples,
}
