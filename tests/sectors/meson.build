trial_sources = files('trial.c')
