<?xml version="1.0" encoding="UTF-8"?>
<parts>
  <part sku="B-4" price="0.35" stock="1200">Hex bolt, M4</part>
  <part sku="B-8" price="0.80" stock="40">Hex bolt, M8</part>
  <part sku="W-8" price="0.05" stock="9000">Washer &amp; spring, Ø 8</part>
</parts>
