// The two demo accounts. Their data lives in memory, so a restart brings it back.

const ticket = (id, topic, subject, isOpen, ...comments) => ({
  id,
  topic,
  subject,
  isOpen,
  comments: comments.map(([author, text]) => ({ author, text })),
})

export const createAccounts = () => ({
  Ada: {
    me: { email: 'ada@example.com', address: '12 Loom Street, Leeds' },
    tickets: [
      ticket(
        101,
        'Billing',
        'Charged twice in March',
        true,
        ['Ada', 'My statement shows two payments of €24 on the same day.'],
        ['Support', 'Sorry about that. Which card did you use?'],
      ),
      ticket(102, 'Delivery', 'The lamp has not arrived', true, [
        'Ada',
        'It was due on Monday, and the tracking page has not changed since.',
      ]),
      ticket(
        103,
        'Product',
        'Which bulb fits the desk lamp?',
        false,
        ['Ada', 'The box does not say.'],
        ['Support', 'Any E14 bulb of up to 40 W.'],
      ),
    ],
  },
  Bob: {
    me: { email: 'bob@example.com', address: '7 Harbour Road, Cork' },
    tickets: [
      ticket(
        201,
        'Product',
        'The kettle whistles when cold',
        true,
        ['Bob', 'It starts as soon as I plug it in.'],
        ['Support', 'That is a new one. Does it stop with the lid open?'],
      ),
      ticket(
        202,
        'Billing',
        'An invoice for my company',
        false,
        ['Bob', 'Can you add a VAT number to order 5512?'],
        ['Support', 'Done. The new invoice is in your mail.'],
      ),
    ],
  },
})
