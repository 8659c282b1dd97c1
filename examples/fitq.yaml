# One trait for each guide in docs/.
traits:
  dishes:
    tastes: 4            # hidden tastes to learn, besides those for tags
    tasteDeviation: 1.2  # how much users differ on a tag
    ratings: [1, 5]      # the lowest and the highest rating
    yesFrom: 4           # the lowest rating that counts as a yes
  algebra:
    catalog: true       # ask imported items
    rule: classify      # decide between pass and fail
    cut: 0              # the pass mark
    epsilon: 0.4        # users this near the pass mark may go either way
  demand:
    rule: crowd
    range: [0, 100]  # the lowest and the highest price to show
    spacing: 5       # the step between the prices
    epsilon: 10      # the margin of the certificate, in dollars
  price:
    rule: robust
    range: [0, 100]      # the lowest and the highest price to show
    spacing: 1           # show whole dollars only
    direction: falling   # a yes gets rarer as the price grows
    epsilon: 5           # the margin of a certificate, in dollars
    initialEstimate: 50  # where to start
    slope: 0.3           # a first guess
    maxQuestions: 200    # give up after this many
  models:
    rule: track       # never stop learning
    learnItems: true  # learn each item's score
    ask: pairs        # a query names two items
