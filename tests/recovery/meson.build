trial_sources = files('trial.c')

unit_tests += {
  'sectors-captures': files('test-captures.c') + trial_sources,
  'sectors-controller': files('test-controller.c'),
  'sectors-properties': files('test-properties.c') + trial_sources,
  'sectors-recordings': files('test-recordings.c', 'rig.c') + trial_sources,
  'sectors-recovery': files('test-recovery.c', 'rig.c') + trial_sources,
  'sectors-seam': files('test-seam.c', 'rig.c') + trial_sources,
  'sectors-trust': files('test-trust.c', 'rig.c') + trial_sources,
}
