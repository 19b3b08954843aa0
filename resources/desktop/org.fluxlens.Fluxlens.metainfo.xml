<?xml version="1.0" encoding="UTF-8"?>
<component type="desktop-application">
  <id>org.fluxlens.Fluxlens</id>
  <name>Fluxlens</name>
  <summary>Inspect and recover damaged vintage disks</summary>
  <metadata_license>MIT</metadata_license>
  <project_license>MIT</project_license>
  <description>
    <p>
      Fluxlens opens a flux capture or an image of a vintage disk, and shows what is on it, what can
      be trusted, and why a record is bad. It reads Q1 floppies, Sinclair QL Microdrives, Sharp
      Quick Disks and tapes, MZ-80K floppies and FAT12 floppies, and never writes to a capture.
    </p>
    <ul>
      <li>A map of the medium, with each record at its true position</li>
      <li>Labelled bytes, linked to the flux that they were read from</li>
      <li>Recovery that combines several reads, and says how each record was obtained</li>
      <li>Repairs and notes, kept in a file beside the capture</li>
      <li>Export of files, images for emulators, and audit reports</li>
    </ul>
  </description>
  <launchable type="desktop-id">org.fluxlens.Fluxlens.desktop</launchable>
  <provides>
    <binary>fluxlens</binary>
    <binary>fluxlens-cli</binary>
    <library>libfluxlens.so.0</library>
  </provides>
  <supports>
    <control>keyboard</control>
    <control>pointing</control>
  </supports>
  <content_rating type="oars-1.1"/>
</component>
