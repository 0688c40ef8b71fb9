<?xml version="1.0" encoding="UTF-8"?>
<gml:FeatureCollection gml:id="wegvakken" xmlns="http://example.org/def/geometrie"
    xmlns:gml="http://www.opengis.net/gml/3.2">
  <gml:featureMember>
    <Lijn gml:id="wegvak-1">
      <verloop>
        <gml:LineString gml:id="wegvak-1-verloop" srsName="EPSG:28992">
          <gml:posList>197467 316302 198532 315310</gml:posList>
        </gml:LineString>
      </verloop>
    </Lijn>
  </gml:featureMember>
  <gml:featureMember>
    <Lijn gml:id="wegvak-2">
      <verloop>
        <gml:LineString gml:id="wegvak-2-verloop" srsName="EPSG:28992">
          <gml:posList>198532 315310 199597 314318</gml:posList>
        </gml:LineString>
      </verloop>
    </Lijn>
  </gml:featureMember>
  <gml:featureMember>
    <Lijn gml:id="afrit">
      <verloop>
        <gml:LineString gml:id="afrit-verloop" srsName="EPSG:28992">
          <gml:posList>198532 315310 198880 315758</gml:posList>
        </gml:LineString>
      </verloop>
    </Lijn>
  </gml:featureMember>
</gml:FeatureCollection>
