<?xml version="1.0" encoding="UTF-8"?>
<!-- The network alone: no design and no trees, federal and state roads only, and each section with its line. -->
<profile xmlns="http://www.okstra.de/profile/1.1">
  <profil name="Netz" modellversion="2.018">
    <paket name="Strassennetz">
      <objektarten>
        <objektart name="Baum" weg="1"/>
        <objektart name="Abschnitt" min="1">
          <eigenschaft name="Liniengeometrie" min="1"/>
        </objektart>
        <objektart name="Strasse">
          <eigenschaft name="hat_Strassenbezeichnung">
            <eigenschaft name="Strassenklasse">
              <werte auswahl="einige">
                <wert kennung="B"/>
                <wert kennung="L"/>
              </werte>
            </eigenschaft>
          </eigenschaft>
        </objektart>
      </objektarten>
    </paket>
    <koordrefsys name="ETRS89_UTM32"/>
  </profil>
</profile>
