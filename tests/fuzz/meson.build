fuzz_targets = static_library(
  'fuzz-targets',
  'exercise.c',
  'images-fat12.c',
  'images-ibm.c',
  'images-q1.c',
  'images-sharp.c',
  'images.c',
  'target-archive.c',
  'target-audit.c',
  'target-containers.c',
  'target-file-systems.c',
  'target-flux.c',
  'target-tape.c',
  'targets.c',
  'fuzzer.c',
  archive_packing,
  content_fuzzing,
  fat_volume,
  flux_samples,
  ibm_samples,
  include_directories: include_directories('..'),
  dependencies: fluxlens_private_dep,
)

test(
  'fuzz-targets',
  executable(
    'test-fuzz-targets',
    'test-targets.c',
    link_with: fuzz_targets,
    dependencies: test_support_dep,
  ),
  env: {'G_DEBUG': 'fatal-warnings', 'G_SLICE': 'always-malloc'},
  suite: 'decoder',
  timeout: 300,
)

# tests/fuzz/run sets up a build in which the decoder, too, is instrumented.
if get_option('fuzz')
  executable(
    'fuzzer',
    link_whole: fuzz_targets,
    link_args: '-fsanitize=fuzzer',
    dependencies: fluxlens_private_dep,
  )
endif
