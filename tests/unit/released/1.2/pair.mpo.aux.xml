<PAMDataset>
  <Subdataset name="2">
    <PAMDataset>
      <PAMRasterBand band="1">
        <Metadata>
          <MDI key="STATISTICS_MAXIMUM">255</MDI>
          <MDI key="STATISTICS_MEAN">158.40895061728</MDI>
          <MDI key="STATISTICS_MINIMUM">62</MDI>
          <MDI key="STATISTICS_STDDEV">37.323913633754</MDI>
          <MDI key="STATISTICS_VALID_PERCENT">100</MDI>
        </Metadata>
      </PAMRasterBand>
      <PAMRasterBand band="2">
        <Metadata>
          <MDI key="STATISTICS_MAXIMUM">245</MDI>
          <MDI key="STATISTICS_MEAN">161.50565843621</MDI>
          <MDI key="STATISTICS_MINIMUM">50</MDI>
          <MDI key="STATISTICS_STDDEV">45.228034125559</MDI>
          <MDI key="STATISTICS_VALID_PERCENT">100</MDI>
        </Metadata>
      </PAMRasterBand>
      <PAMRasterBand band="3">
        <Metadata>
          <MDI key="STATISTICS_MAXIMUM">255</MDI>
          <MDI key="STATISTICS_MEAN">171.6808127572</MDI>
          <MDI key="STATISTICS_MINIMUM">47</MDI>
          <MDI key="STATISTICS_STDDEV">62.699416204168</MDI>
          <MDI key="STATISTICS_VALID_PERCENT">100</MDI>
        </Metadata>
      </PAMRasterBand>
    </PAMDataset>
  </Subdataset>
</PAMDataset>
