ui_sources = []

subdir('charts')
subdir('workbench')
