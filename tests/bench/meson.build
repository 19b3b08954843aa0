benchmark(
  'recovery',
  executable('bench-recovery', 'recovery.c', trial_sources, dependencies: test_support_dep),
  timeout: 600,
)

foreach folder : ['drawing', 'opening']
  if gtk_dep.found() and import('fs').exists(folder / 'meson.build')
    subdir(folder)
  endif
endforeach
