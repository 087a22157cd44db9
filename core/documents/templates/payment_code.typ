// A QR code for paying, with the sum and the card that it holds.
#import "page.typ": *
#show: lettering
#set page(width: 100mm, height: auto, margin: 7mm, fill: white)
#set text(10pt)
#set align(center)

#text(fill: navy, weight: "bold", frame.issuer) · #frame.title
#image("qr.svg", width: 76mm)
#text(1.9em, weight: "bold", data.amount)

#text(fill: muted, data.card)
