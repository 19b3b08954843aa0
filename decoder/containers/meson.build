decoder_sources += files(
  'a2r.c',
  'catweasel.c',
  'floppytools.c',
  'fluxengine.c',
  'foreign.c',
  'hfe-write.c',
  'hfe.c',
  'kryoflux-write.c',
  'kryoflux.c',
  'listing.c',
  'placement.c',
  'scp-write.c',
  'scp.c',
  'ticks.c',
  'write.c',
)
containers += ['a2r', 'catweasel', 'fluxengine', 'hfe', 'kryoflux', 'scp']
