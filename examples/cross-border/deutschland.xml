<?xml version="1.0" encoding="UTF-8"?>
<!-- An invented German motorway from the border eastwards, and a road that joins it from the south. -->
<gml:FeatureCollection gml:id="Netz" xmlns="http://www.okstra.de/okstra/2.018.2"
    xmlns:gml="http://www.opengis.net/gml/3.2" xmlns:xlink="http://www.w3.org/1999/xlink">
  <gml:featureMember>
    <Nullpunkt gml:id="Nullpunkt.1"><Zusatz>O</Zusatz></Nullpunkt>
  </gml:featureMember>
  <gml:featureMember>
    <Nullpunkt gml:id="Nullpunkt.2"><Zusatz>O</Zusatz></Nullpunkt>
  </gml:featureMember>
  <gml:featureMember>
    <Nullpunkt gml:id="Nullpunkt.3"><Zusatz>O</Zusatz></Nullpunkt>
  </gml:featureMember>
  <gml:featureMember>
    <Nullpunkt gml:id="Nullpunkt.4"><Zusatz>O</Zusatz></Nullpunkt>
  </gml:featureMember>
  <gml:featureMember>
    <Abschnitt gml:id="Abschnitt.1">
      <Liniengeometrie>
        <gml:LineString gml:id="AB.L.1" srsName="urn:adv:crs:ETRS89_UTM32">
          <gml:posList>290229 5633591 291461 5632651</gml:posList>
        </gml:LineString>
      </Liniengeometrie>
      <beginnt_bei_NP Objektklasse="Nullpunkt" xlink:href="#Nullpunkt.1"/>
      <endet_bei_NP Objektklasse="Nullpunkt" xlink:href="#Nullpunkt.2"/>
    </Abschnitt>
  </gml:featureMember>
  <gml:featureMember>
    <Abschnitt gml:id="Abschnitt.2">
      <Liniengeometrie>
        <gml:LineString gml:id="AB.L.2" srsName="urn:adv:crs:ETRS89_UTM32">
          <gml:posList>291461 5632651 292993 5632144</gml:posList>
        </gml:LineString>
      </Liniengeometrie>
      <beginnt_bei_NP Objektklasse="Nullpunkt" xlink:href="#Nullpunkt.2"/>
      <endet_bei_NP Objektklasse="Nullpunkt" xlink:href="#Nullpunkt.3"/>
    </Abschnitt>
  </gml:featureMember>
  <gml:featureMember>
    <Abschnitt gml:id="Abschnitt.3">
      <Liniengeometrie>
        <gml:LineString gml:id="AB.L.3" srsName="urn:adv:crs:ETRS89_UTM32">
          <gml:posList>291121 5631217 291461 5632651</gml:posList>
        </gml:LineString>
      </Liniengeometrie>
      <beginnt_bei_NP Objektklasse="Nullpunkt" xlink:href="#Nullpunkt.4"/>
      <endet_bei_NP Objektklasse="Nullpunkt" xlink:href="#Nullpunkt.2"/>
    </Abschnitt>
  </gml:featureMember>
</gml:FeatureCollection>
