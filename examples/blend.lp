\ The cheapest 100 kg of feed
Minimize
 cost: 0.30 corn + 0.90 soy + 0.20 bran
Subject To
 protein: 0.09 corn + 0.45 soy + 0.15 bran >= 20
 fibre: 0.02 corn + 0.06 soy + 0.11 bran <= 5
 mass: corn + soy + bran = 100
Bounds
 soy <= 40
End
