<?xml version="1.0" encoding="UTF-8"?>
<!-- .json, .asm and .bp are left to the many other programs that use them. -->
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-cartwheel-cartridge">
    <comment>Cartwheel cartridge</comment>
    <sub-class-of type="image/png"/>
    <generic-icon name="cartwheel"/>
    <glob pattern="*.cart.png" weight="60"/>
    <magic priority="60">
      <match type="string" offset="0" value="\x89PNG">
        <match type="string" offset="37" value="cwIn"/>
      </match>
    </magic>
  </mime-type>
  <mime-type type="text/x-ibniz">
    <comment>IBNIZ program</comment>
    <sub-class-of type="text/plain"/>
    <glob pattern="*.ib"/>
  </mime-type>
  <mime-type type="application/x-bytepusher">
    <comment>BytePusher program</comment>
    <generic-icon name="cartwheel"/>
    <glob pattern="*.bytepusher"/>
  </mime-type>
  <mime-type type="text/x-bytebytejump">
    <comment>ByteByteJump source</comment>
    <sub-class-of type="text/plain"/>
    <glob pattern="*.bbj"/>
  </mime-type>
  <mime-type type="text/x-g1">
    <comment>g1 source</comment>
    <sub-class-of type="text/plain"/>
    <glob pattern="*.g1"/>
  </mime-type>
  <mime-type type="text/x-mlg1">
    <comment>mlg1 source</comment>
    <sub-class-of type="text/plain"/>
    <glob pattern="*.mlg1"/>
  </mime-type>
  <mime-type type="application/x-g1-program">
    <comment>g1 program</comment>
    <generic-icon name="cartwheel"/>
    <glob pattern="*.g1b"/>
  </mime-type>
  <mime-type type="application/x-binblok-program">
    <comment>BPF program</comment>
    <generic-icon name="cartwheel"/>
    <glob pattern="*.bpf"/>
  </mime-type>
</mime-info>
