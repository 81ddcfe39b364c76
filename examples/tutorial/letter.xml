<TEI xmlns="http://www.tei-c.org/ns/1.0">
  <text xml:lang="en"><body>
    <salute><hi>L</hi>ouing Coſin,</salute>
    <p>I haue had no newes of you theſe 12 weekes, and am verie ſorie for it. <foreign>Vale.</foreign></p>
    <signed>Your faith<lb break="no"/>full frend, Iane Ayloffe</signed>
  </body></text>
</TEI>
