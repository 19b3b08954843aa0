if gtk_dep.found()
  benchmark(
    'drawing',
    xvfb_run,
    args: [
      xvfb_args,
      executable(
        'bench-drawing',
        'bench-drawing.c',
        dependencies: fluxlens_ui_dep,
        c_args: '-DDEFAULT_CORPUS="@0@/../shared/corpus"'.format(meson.project_source_root()),
      ),
    ],
    env: ui_env,
    timeout: 600,
    verbose: true,
  )
endif
