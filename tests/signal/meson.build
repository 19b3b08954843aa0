unit_tests += {'signal-clock': files('test-clock.c')}
