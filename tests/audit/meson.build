audit_fixtures = configuration_data()
audit_fixtures.set_quoted('VERSION_1_PATH', meson.current_source_dir() / 'version-1.fluxlens.json')
audit_fixtures.set_quoted('VERSION_2_PATH', meson.current_source_dir() / 'version-2.fluxlens.json')
configure_file(output: 'fixtures.h', configuration: audit_fixtures)

unit_tests += {
  'audit-apply': files('test-apply.c') + toy_disk,
  'audit-demos': files('test-demos.c'),
  'audit-file': files('test-file.c') + toy_disk,
  'audit-redecode': files('test-redecode.c', '../recovery/trial.c'),
  'audit-sorting': files('test-sorting.c', '../recovery/trial.c'),
}

benchmark(
  'edit',
  executable('bench-edit', 'bench-edit.c', '../recovery/trial.c', dependencies: test_support_dep),
  timeout: 600,
)
