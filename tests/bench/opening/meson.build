benchmark(
  'opening',
  xvfb_run,
  args: [xvfb_args, executable('bench-opening', 'bench-opening.c', dependencies: ui_harness_dep)],
  env: ui_env,
  timeout: 600,
  verbose: true,
)
