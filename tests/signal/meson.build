unit_tests += {'signal-clock': files('test-clock.c'), 'signal-wear': files('test-wear.c')}
