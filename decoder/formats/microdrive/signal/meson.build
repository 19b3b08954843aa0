decoder_sources += files(
  'mdv-bits.c',
  'mdv-clocking.c',
  'mdv-combine.c',
  'mdv-decode.c',
  'mdv-faults.c',
  'mdv-lock.c',
  'mdv-recording.c',
  'mdv-samples.c',
  'mdv-scan.c',
  'mdv-session.c',
  'mdv-sighting.c',
  'mdv-sigrok-write.c',
  'mdv-sigrok.c',
  'mdv-sync.c',
  'mdv-trace.c',
)
containers += 'sigrok'
