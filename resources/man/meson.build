# The command line's page is made from its own help, so that the two cannot drift apart.
if meson.can_run_host_binaries()
  custom_target(
    'fluxlens-cli.1',
    input: 'fluxlens-cli.1.in',
    output: 'fluxlens-cli.1',
    command: [find_program('from-help.py'), fluxlens_cli, '@INPUT@', '@OUTPUT@'],
    install: true,
    install_dir: get_option('mandir') / 'man1',
  )
endif

if gtk_dep.found()
  install_man('fluxlens.1')
endif
