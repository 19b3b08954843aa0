<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-scp-flux">
    <comment>SuperCard Pro flux capture</comment>
    <generic-icon name="media-floppy"/>
    <glob pattern="*.scp"/>
  </mime-type>
  <!-- The shared database has this type already, with the first signature only. -->
  <mime-type type="application/x-hfe-floppy-image">
    <magic>
      <match type="string" offset="0" value="HXCPICFE"/>
      <match type="string" offset="0" value="HXCHFEV3"/>
    </magic>
    <glob pattern="*.hfe"/>
  </mime-type>
  <mime-type type="application/x-a2r-flux">
    <comment>Applesauce flux capture</comment>
    <generic-icon name="media-floppy"/>
    <magic>
      <match type="string" offset="0" value="A2R2\xff\n\r\n"/>
      <match type="string" offset="0" value="A2R3\xff\n\r\n"/>
    </magic>
    <glob pattern="*.a2r"/>
  </mime-type>
  <mime-type type="application/x-fluxengine-flux">
    <comment>FluxEngine flux capture</comment>
    <generic-icon name="media-floppy"/>
    <magic>
      <match type="string" offset="0" value="\x08\xf8\xea\xb1\xb3\x04"/>
    </magic>
    <glob pattern="*.flux"/>
  </mime-type>
  <mime-type type="application/x-kryoflux-stream">
    <comment>KryoFlux track stream</comment>
    <generic-icon name="media-floppy"/>
    <!-- Outweighs cameras' *.raw. -->
    <glob pattern="*.0.raw" weight="60"/>
    <glob pattern="*.1.raw" weight="60"/>
  </mime-type>
  <mime-type type="application/x-catweasel-track">
    <comment>Catweasel track capture</comment>
    <generic-icon name="media-floppy"/>
    <glob pattern="c_s[01]t[0-9][0-9].[0-9][0-9][0-9]"/>
  </mime-type>
  <mime-type type="application/x-ql-microdrive-image">
    <comment>Sinclair QL Microdrive image</comment>
    <generic-icon name="media-tape"/>
    <magic>
      <match type="string" offset="0" value="Mdv*Dump"/>
      <match type="string" offset="0" value="QLMDVRAW"/>
    </magic>
    <glob pattern="*.mdv"/>
    <glob pattern="*.mdvraw"/>
  </mime-type>
  <mime-type type="application/x-sharp-quick-disk-image">
    <comment>Sharp Quick Disk image</comment>
    <generic-icon name="media-floppy"/>
    <magic>
      <match type="string" offset="0" value="-QD format-"/>
      <match type="string" offset="0" value="HXCQDDRV"/>
    </magic>
    <glob pattern="*.mzq"/>
    <glob pattern="*.qd"/>
    <glob pattern="*.qdf"/>
  </mime-type>
  <mime-type type="application/x-d88-floppy-image">
    <comment>D88 floppy image</comment>
    <generic-icon name="media-floppy"/>
    <glob pattern="*.d88"/>
  </mime-type>
  <mime-type type="application/x-imagedisk-floppy-image">
    <comment>ImageDisk floppy image</comment>
    <generic-icon name="media-floppy"/>
    <magic>
      <match type="string" offset="0" value="IMD 1."/>
    </magic>
    <glob pattern="*.imd"/>
  </mime-type>
  <mime-type type="application/x-sharp-tape-file">
    <comment>Sharp MZ tape file</comment>
    <generic-icon name="media-tape"/>
    <glob pattern="*.mzf"/>
    <glob pattern="*.mzt"/>
  </mime-type>
</mime-info>
