benchmark(
  'recovery',
  executable('bench-recovery', 'recovery.c', trial_sources, dependencies: test_support_dep),
  timeout: 600,
)

benchmark(
  'speed',
  executable('bench-speed', 'cost.c', 'speed.c', dependencies: test_support_dep),
  args: fluxlens_cli,
  timeout: 600,
)

if gtk_dep.found()
  subdir('drawing')
  subdir('opening')
endif
